% A van visits each customer within a window, waiting if it is early.
1 { next(X,Y) : drive(X,Y,_) } 1 :- stop(X).
1 { next(X,Y) : drive(X,Y,_) } 1 :- stop(Y).
leave(0,0).
arrive(Y,T+D) :- next(X,Y), leave(X,T), drive(X,Y,D).
leave(Y,T+5) :- arrive(Y,A), window(Y,From,_), T = #max{ A; From }.
:- window(Y,_,_), not leave(Y,_).
:- arrive(Y,A), window(Y,_,To), A > To.

1 { next(X,Y) : drive(X,Y,_) } 1 :- stop(X).
1 { next(X,Y) : drive(X,Y,_) } 1 :- stop(Y).
&dom{ 0 } = leave(0).
&dom{ From+5..To+5 } = leave(Y) :- window(Y,From,To).
&sum{ leave(X); D+5 } <= leave(Y) :- next(X,Y), drive(X,Y,D), Y != 0.

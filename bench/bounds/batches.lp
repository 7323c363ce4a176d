% Each batch has a set-up cost, and stock costs for each day that it is held.
{ make(I,D,Q) : Q = 1..Most } 1 :- demand(I,D,_), item(I,Most,_,_).
made(I,D,Q) :- make(I,D,Q).
made(I,D,0) :- demand(I,D,_), not make(I,D,_).
stock(I,0,0) :- item(I,_,_,_).
stock(I,D,S+Q-N) :- stock(I,D-1,S), made(I,D,Q), demand(I,D,N).
:- stock(_,_,S), S < 0.
#minimize{ C,setup,I,D : make(I,D,_), item(I,_,C,_); H*S,hold,I,D : stock(I,D,S), item(I,_,_,H) }.

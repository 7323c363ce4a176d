{ in(T,R) : room(R) } = 1 :- talk(T,_,_).
{ on(T,D) : day(D) } = 1 :- talk(T,_,_).
&dom{ 540..720-L; 780..1080-L } = starts(T) :- talk(T,L,_).
together(T,U) :- in(T,R), in(U,R), T < U.
together(T,U) :- talk(T,_,P), talk(U,_,P), T < U.
{ before(T,U); before(U,T) } :- talk(T,_,_), talk(U,_,_), T < U.
:- together(T,U), on(T,D), on(U,D), not before(T,U), not before(U,T).
&sum{ starts(T); L } <= starts(U) :- before(T,U), talk(T,L,_).

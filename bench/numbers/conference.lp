% Talks get a room and a starting minute.
minute(540..1080).
{ starts(T,M) : minute(M) } = 1 :- talk(T,_,_).
{ in(T,R) : room(R) } = 1 :- talk(T,_,_).
{ on(T,D) : day(D) } = 1 :- talk(T,_,_).
ends(T,M+L) :- starts(T,M), talk(T,L,_).
:- ends(T,E), not minute(E).
overlap(T,U) :- starts(T,S), ends(T,E), starts(U,B), T != U, S <= B, B < E, on(T,D), on(U,D).
:- overlap(T,U), in(T,R), in(U,R).
:- overlap(T,U), talk(T,_,P), talk(U,_,P).
:- starts(T,S), ends(T,E), S < 780, E > 720.

% The cheapest sensors that watch each room, and each vault twice.
{ fit(S) } :- sensor(S,_).
watched(R) :- fit(S), sees(S,R).
:- sees(_,R), not watched(R).
:- vault(R), #count{ S : fit(S), sees(S,R) } < 2.
price(C) :- C = #sum{ P,S : fit(S), sensor(S,P) }.
#minimize{ C : price(C) }.

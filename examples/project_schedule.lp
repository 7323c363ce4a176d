% When each task can start, when it must, and which tasks have no slack. Two tasks can be rushed, at a price.
days(dig,4). days(pour,3). days(walls,8). days(roof,5). days(wiring,3). days(paint,2).
after(pour,dig). after(walls,pour). after(roof,walls). after(wiring,walls).
after(paint,roof). after(paint,wiring).
rush(walls,2,900). rush(roof,3,500).
deadline(20).

{ rushed(T) } :- rush(T,_,_).
takes(T,D) :- days(T,D), not rushed(T).
takes(T,D-Saved) :- days(T,D), rush(T,Saved,_), rushed(T).

earliest(T,S) :- days(T,_), S = #max{ 0; E+D : after(T,P), earliest(P,E), takes(P,D) }.
end(F) :- F = #max{ S+D : earliest(T,S), takes(T,D) }.
latest(T,L-D) :- takes(T,D), L = #min{ F : end(F); S : after(N,T), latest(N,S) }, L < #sup.
critical(T) :- earliest(T,S), latest(T,S).

:- end(F), deadline(Last), F > Last.
#minimize{ Price,T : rushed(T), rush(T,_,Price) }.

#show rushed/1.
#show earliest/2.
#show end/1.
#show critical/1.

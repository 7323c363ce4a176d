% Each exam gets a room and a slot. No room has two at once, and nobody examines twice at once.
1 { held(E,R,S) : room(R), slot(S) } 1 :- exam(E,_).
:- held(E,R,S), held(F,R,S), E != F.
:- held(E,_,S), held(F,_,S), exam(E,P), exam(F,P), E < F.

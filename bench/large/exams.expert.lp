1 { held(E,R,S) : room(R), slot(S) } 1 :- exam(E,_).
:- room(R), slot(S), 2 { held(E,R,S) : exam(E,_) }.
:- exam(_,P), slot(S), 2 { held(E,R,S) : exam(E,P), room(R) }.

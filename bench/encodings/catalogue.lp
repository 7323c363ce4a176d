{ pick(P,O) : option(P,O) } = 1 :- part(P).
:- excludes(P,O,Q,R), pick(P,O), pick(Q,R).
:- requires(P,O,Q,R), pick(P,O), not pick(Q,R).
:- #sum{ W,P : pick(P,O), weight(P,O,W) } > most.
#show pick/2.

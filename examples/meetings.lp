% Three meetings in three hours. There is no answer set: the explanation says why, and what would help.
hour(9..11).
attends(ann,budget). attends(ann,hiring).
attends(bob,hiring). attends(bob,launch).
attends(cy,budget).
away(ann,9).
away(bob,10).
away(cy,10).

{ at(M,H) : hour(H) } = 1 :- attends(_,M).
:- at(M,H), attends(P,M), away(P,H).
:- at(M,H), at(N,H), M < N, attends(P,M), attends(P,N).
#show at/2.

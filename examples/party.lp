% Each guest comes if enough of their friends do. Whom must the host talk into it, so that everyone comes?
needs(ann,1). needs(bob,2). needs(cam,2). needs(dee,1). needs(eli,3).
knows(ann,(bob; cam)). knows(bob,(cam; eli)). knows(cam,eli). knows(dee,eli).
knows(A,B) :- knows(B,A).

{ persuade(G) : needs(G,_) }.
comes(G) :- persuade(G).
comes(G) :- needs(G,N), #count{ F : knows(G,F), comes(F) } >= N.

:- needs(G,_), not comes(G).
#minimize{ 1,G : persuade(G) }.
#show persuade/1.

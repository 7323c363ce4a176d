% A company controls another if it holds over half of its shares, itself or through companies that it controls.
owns(acme,bolt,60). owns(acme,cogs,30). owns(bolt,cogs,25).
owns(cogs,dyno,51). owns(edge,flux,40). owns(flux,gear,60). owns(gear,flux,20).

company(C) :- owns(C,_,_).
company(C) :- owns(_,C,_).
controls(A,B) :-
    company(A),
    company(B),
    A != B,
    #sum{ S,A : owns(A,B,S); S,C : controls(A,C), owns(C,B,S) } > 50.

% edge would hold 60 per cent of flux if it controlled flux already. That is no derivation, so it does not.
#show controls/2.

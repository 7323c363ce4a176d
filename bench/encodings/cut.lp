% The heaviest cut.
{ left(Node) } :- link(Node, _, _).
crosses(A, B) :- link(A, B, _), left(A), not left(B).
crosses(A, B) :- link(A, B, _), left(B), not left(A).
#maximize{ Weight, A, B : crosses(A, B), link(A, B, Weight) }.
#show left/1.

% Spanning trees of the complete graph on n nodes.
{ parent(Node, Other) : Other = 1..n, Other != Node } = 1 :- Node = 2..n.
rooted(1).
rooted(Node) :- parent(Node, Other), rooted(Other).
:- Node = 1..n, not rooted(Node).
#show parent/2.

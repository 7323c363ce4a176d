% A node lights up once its lit neighbours carry a share of its incoming weight. Light all from the fewest sparks.
threshold(Node, Total * Share / 100) :- share(Node, Share), Total = #sum{ Weight, From : link(From, Node, Weight) }.
{ spark(Node) : threshold(Node, _) }.
lit(Node) :- spark(Node).
lit(Node) :- threshold(Node, Least), #sum{ Weight, From : link(From, Node, Weight), lit(From) } > Least.
:- threshold(Node, _), not lit(Node).
#minimize{ 1, Node : spark(Node) }.
#show spark/1.

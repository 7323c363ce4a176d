% Same generation in a binary tree of compound terms.
person(root, 0).
person(child(Parent, 1..2), Depth + 1) :- person(Parent, Depth), Depth < depth.
cousin(root, root).
cousin(child(A, I), child(B, J)) :- cousin(A, B), person(child(A, I), _), person(child(B, J), _).
#show total(N) : N = #count{ A, B : cousin(A, B) }.
#show.

% Linked masts get different channels.
mast(Mast) :- link(Mast, _, _).
mast(Mast) :- link(_, Mast, _).
{ uses(Mast, 1..channels) } = 1 :- mast(Mast).
:- link(A, B, _), uses(A, Channel), uses(B, Channel).
#show uses/2.

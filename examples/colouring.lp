% Seven radio masts, of which neighbours must not share a channel. The channels are named after colours.
near(abbey,(bridge; castle; docks)). near(bridge,(castle; elms)). near(castle,(docks; forge)).
near(docks,(forge; green)). near(elms,forge).
channel(gold; skyblue; salmon).

mast(M) :- near(M,_).
mast(M) :- near(_,M).
{ uses(M,C) : channel(C) } = 1 :- mast(M).
:- near(A,B), uses(A,C), uses(B,C).

#show near/2.
#show uses/2.

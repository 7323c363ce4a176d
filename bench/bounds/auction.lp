% Bids are for bundles of lots, and no lot is sold twice.
{ wins(B) : bid(B,_) }.
:- wins(A), wins(B), A < B, wants(A,Lot), wants(B,Lot).
:~ wins(B), bid(B,Cents). [-Cents,B]

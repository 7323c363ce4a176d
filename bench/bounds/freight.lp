% Pallets go from plants to shops at the least cost, with integer variables.
&dom{ 0..Need } = ship(P,S) :- rate(P,S,_), shop(S,Need).
&sum{ ship(P,S) : rate(P,S,_) } <= Stock :- plant(P,Stock).
&sum{ ship(P,S) : rate(P,S,_) } >= Need :- shop(S,Need).
&minimize{ Cents*ship(P,S) : rate(P,S,Cents) }.

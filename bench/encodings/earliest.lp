% Earliest arrival times by a recursive minimum.
arrival(1, 0).
arrival(To, Time + Length) :- first(From, Time), link(From, To, Length), Time + Length <= 45.
first(Node, Time) :- arrival(Node, Time), Time = #min{ Other : arrival(Node, Other) }.
#show first/2.

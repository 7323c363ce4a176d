% The shortest round trip.
town(Town) :- link(Town, _, _).
{ drive(From, To) : link(From, To, _) } = 1 :- town(From).
:- town(To), #count{ From : drive(From, To) } != 1.
visited(To) :- drive(1, To).
visited(To) :- drive(From, To), visited(From).
:- town(Town), not visited(Town).
#minimize{ Length, From, To : drive(From, To), link(From, To, Length) }.
#show drive/2.

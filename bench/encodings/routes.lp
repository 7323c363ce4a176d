% Transitive closure.
route(From, To) :- link(From, To, _).
route(From, To) :- link(From, Via, _), route(Via, To).
#show total(N) : N = #count{ From, To : route(From, To) }.
#show.

% Who is on call each day. The tests are in rota.test.lp: run them with `aspa test examples/testing`.
#table staff(name: symbol, fee: integer).
#table leave(person: staff.name, day: integer).
#const days = 3.

day(1..days).
{ on_call(P,D) : staff(P,_) } = 1 :- day(D).
:- on_call(P,D), leave(P,D).
:- on_call(P,D), on_call(P,D+1).

#minimize{ F,D : on_call(P,D), staff(P,F) }.
#show on_call/2.

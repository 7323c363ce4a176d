% What stands above the first test belongs to all of them.
#include "rota.lp".
%? table: staff.csv

%? test: the cheapest person takes as many days as allowed
%? every: on_call(ana,1), on_call(ana,3)
%? optimum: 40
%? answers: 1

%? test: nobody is on call while on leave
leave(ana,1).
%? none: on_call(P,D), leave(P,D)
%? some: on_call(ben,1)

%? test: one person cannot cover two days in a row
leave(ben,1..2).
leave(cleo,1..2).
%? answers: none

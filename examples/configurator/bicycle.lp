% A bicycle has one option for each part. Each option has a price in euros, a weight in grams, and days until delivery.
% aspa-fmt-ignore
option(frame, city,       300, 9000, 3).
option(frame, touring,    450, 8000, 10).
option(frame, racing,     900, 5000, 21).
option(gears, single,      20,    0, 1).
option(gears, hub,        180, 1700, 7).
option(gears, derailleur, 120,  900, 2).
option(drive, chain,       25,    0, 1).
option(drive, belt,       140,    0, 14).
option(motor, none,         0,    0, 0).
option(motor, front,      500, 5500, 5).
option(motor, middle,     950, 6500, 12).
option(rack,  none,         0,    0, 0).
option(rack,  light,       30,  500, 1).
option(rack,  heavy,       60, 1400, 4).

{ pick(Part,Option) : option(Part,Option,_,_,_) } = 1 :- option(Part,_,_,_,_).

% A comment that starts with %! is what the customer reads if its rule is to blame.
:- pick(drive,belt), pick(gears,derailleur).       %! A belt does not work with a derailleur.
:- pick(frame,racing), not pick(gears,derailleur). %! A racing frame needs a derailleur.

excludes(frame,racing,rack,(light; heavy)).
excludes(motor,middle,gears,single).
%! The {Option} {Part} does not go with the {OtherOption} {Other}.
:- pick(Part,Option), pick(Other,OtherOption), excludes(Part,Option,Other,OtherOption).

%! A bicycle may weigh 17000 g[, and this one would weigh at least {nearest} g].
:- #sum{ Grams,Part : pick(Part,Option), option(Part,Option,_,Grams,_) } > 17000.

% A request sets the deadline by assuming one of these.
#external within(0..365).
ready(Days) :- Days = #max{ Own : pick(Part,Option), option(Part,Option,_,_,Own) }.
%! It cannot be delivered within {Wanted} days[: the earliest is in {nearest}].
:- ready(Days), within(Wanted), Days > Wanted.

% A request sets the budget by the option `bound`.
#minimize{ Euros,Part : pick(Part,Option), option(Part,Option,Euros,_,_) }.

#show pick/2.

% A bicycle has one option for each part.
option(frame, (city; touring; racing)).
option(gears, (single; hub; derailleur)).
option(drive, (chain; belt)).
option(motor, (none; front; middle)).
option(rack, (none; light; heavy)).
{ pick(Part, Option) : option(Part, Option) } = 1 :- option(Part, _).

grams(frame, city, 9000).    grams(frame, touring, 8000).   grams(frame, racing, 5000).
grams(gears, hub, 1700).     grams(gears, derailleur, 900).
grams(motor, front, 5500).   grams(motor, middle, 6500).
grams(rack, light, 500).     grams(rack, heavy, 1400).

:- pick(drive, belt), pick(gears, derailleur).
:- pick(frame, racing), not pick(gears, derailleur).
:- pick(frame, racing), not pick(rack, none).
:- pick(motor, middle), pick(gears, single).
:- #sum{ Grams, Part : pick(Part, Option), grams(Part, Option, Grams) } > 17000.

#show pick/2.

% The sliding puzzle on a 4 by 4 board, in a given number of moves.
time(1..moves).
beside(A, B) :- A = 0..15, B = 0..15, |A/4 - B/4| + |A\4 - B\4| = 1.
at(Tile, Place, 0) :- start(Tile, Place).
{ slide(From, To, T) : beside(From, To) } = 1 :- time(T).
:- slide(_, To, T), not at(0, To, T-1).
touched(Place, T) :- slide(Place, _, T).
touched(Place, T) :- slide(_, Place, T).
at(0, From, T) :- slide(From, _, T).
at(Tile, To, T) :- slide(From, To, T), at(Tile, From, T-1).
at(Tile, Place, T) :- at(Tile, Place, T-1), time(T), not touched(Place, T).
:- Tile = 0..15, not at(Tile, Tile, moves).
#show slide/3.

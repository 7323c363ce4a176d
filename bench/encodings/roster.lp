% Two to four nurses a shift, with rest between shifts and at most five shifts a week. Few can work nights.
shift(early;late;night).
2 { works(N,D,S) : nurse(N) } 4 :- day(D), shift(S).
:- works(N,D,S), works(N,D,T), S < T.
:- works(N,D,_), off(N,D).
:- works(N,_,night), nonight(N).
:- works(N,D,night), works(N,D+1,S), S != night.
:- works(N,D,late), works(N,D+1,early).
:- nurse(N), day(D), #count{ E : works(N,E,_), E = D..D+6 } > 5.

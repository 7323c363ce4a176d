% The quickest way from home to everywhere, on roads that run both ways.
road(home,mill,7). road(home,ford,9). road(home,inn,14).
road(mill,ford,10). road(mill,pass,15). road(ford,pass,11).
road(ford,inn,2). road(inn,lake,9). road(pass,lake,6).
road(To,From,Minutes) :- road(From,To,Minutes).

time(home,0).
time(To,T) :- road(_,To,_), To != home, T = #min{ S+M : time(From,S), road(From,To,M) }.

#show time/2.

% Who commands whom, through chains of majorities.
votes(Top, Top, Firm, Share) :- stake(Top, Firm, Share).
votes(Top, Via, Firm, Share) :- commands(Top, Via), stake(Via, Firm, Share).
commands(Top, Firm) :- #sum{ Share, Via : votes(Top, Via, Firm, Share) } > 50, votes(Top, _, Firm, _).
#show total(N) : N = #count{ Top, Firm : commands(Top, Firm) }.
#show.

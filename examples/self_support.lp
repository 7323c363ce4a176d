% A bonus is paid once earnings pass 100, and the bonus counts as earnings.
earns(salary,70).
earns(rent,20).
earns(bonus,25) :- bonus.
bonus :- #sum{ Amount,Source : earns(Source,Amount) } > 100.
% The bonus cannot pay for itself, except under --semantics=naive.

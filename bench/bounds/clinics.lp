% A given number of clinics is opened so that people travel least.
{ clinic(S) : site(S) } = N :- clinics(N).
{ visits(T,S) : clinic(S) } = 1 :- town(T,_).
#minimize{ People*Km,T : visits(T,S), town(T,People), distance(T,S,Km) }.

% The programs of classics.toy, as a Prolog programmer would write them.

app([], Ys, Ys).
app([X|Xs], Ys, [X|Zs]) :- app(Xs, Ys, Zs).

nrev([], []).
nrev([X|Xs], Zs) :- nrev(Xs, Ys), app(Ys, [X], Zs).

tak(X, Y, Z, A) :-
    (   X =< Y
    ->  A = Z
    ;   X1 is X - 1, Y1 is Y - 1, Z1 is Z - 1,
        tak(X1, Y, Z, A1), tak(Y1, Z, X, A2), tak(Z1, X, Y, A3),
        tak(A1, A2, A3, A)
    ).

sieve([], []).
sieve([P|Ns], [P|Ps]) :- sift(Ns, P, Rest), sieve(Rest, Ps).

sift([], _, []).
sift([N|Ns], P, Kept) :-
    (   N mod P =:= 0
    ->  sift(Ns, P, Kept)
    ;   Kept = [N|Rest], sift(Ns, P, Rest)
    ).

insert(X, Ys, [X|Ys]).
insert(X, [Y|Ys], [Y|Zs]) :- insert(X, Ys, Zs).

permute([], []).
permute([X|Xs], Zs) :- permute(Xs, Ys), insert(X, Ys, Zs).

ordered([]).
ordered([_]).
ordered([X,Y|Zs]) :- X =< Y, ordered([Y|Zs]).

perm_sort(Xs, Ys) :- permute(Xs, Ys), ordered(Ys).

queens(N, Qs) :- numlist(1, N, Ns), permute(Ns, Qs), safe(Qs).

safe([]).
safe([Q|Qs]) :- apart(Qs, Q, 1), safe(Qs).

apart([], _, _).
apart([Y|Ys], X, I) :- X =\= Y + I, X =\= Y - I, J is I + 1, apart(Ys, X, J).

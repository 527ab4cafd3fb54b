% Solves a puzzle that the benchmarks have written out as one term, and prints the result.
:- initialization(main).

main :-
    read(puzzle(Largest, Constraints, Decisions, Goal)),
    fd_set_vector_max(Largest),
    solve(Goal, Constraints, Decisions, Result),
    write(Result), nl, halt.

post([]).
post([Constraint | Rest]) :- call(Constraint), post(Rest).

solve(count, Constraints, Decisions, Count) :-
    (   post(Constraints), fd_labeling(Decisions), g_inc(solutions), fail
    ;   g_read(solutions, Count)
    ).
solve(minimize(Cost), Constraints, Decisions, Cost) :-
    post(Constraints), fd_minimize(fd_labeling(Decisions), Cost).

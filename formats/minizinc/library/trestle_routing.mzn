% Vehicle routing. A model that uses it says: include "trestle_routing.mzn";
% The first positions of `next` are the depots, one for each vehicle. The others are customers.

predicate trestle_routes(array[int] of var int: successors, array[int] of int: demands,
                         array[int] of int: capacities);
predicate trestle_routes_reif(array[int] of var int: successors, array[int] of int: demands,
                              array[int] of int: capacities, var bool: holds);
predicate trestle_routes_optional(array[int] of var int: successors, array[int] of int: demands,
                                  array[int] of int: capacities);
predicate trestle_routes_optional_reif(array[int] of var int: successors,
    array[int] of int: demands, array[int] of int: capacities, var bool: holds);

% The successors make one cycle through each depot, whose demands fit the capacity of its vehicle.
% Every customer is on one of them.
predicate routes(array[int] of var int: next, array[int] of int: demand,
                 array[int] of int: capacity) =
  assert(index_set(demand) = index_set(next), "routes: next and demand need the same index set",
    trestle_routes(trestle_from_one(next, index_set(next)), array1d(demand), array1d(capacity)));

% The same, but a customer that is its own successor is left out.
predicate routes_optional(array[int] of var int: next, array[int] of int: demand,
                          array[int] of int: capacity) =
  assert(index_set(demand) = index_set(next),
    "routes_optional: next and demand need the same index set",
    trestle_routes_optional(trestle_from_one(next, index_set(next)), array1d(demand),
                            array1d(capacity)));

% Vehicles leave at time 0 and may wait. The time of a depot is when its vehicle is back.
predicate route_times(array[int] of var int: next, int: vehicles, array[int, int] of float: travel,
                      array[int] of var float: time) =
  let { set of int: positions = index_set(next) } in
  assert(index_set(time) = positions /\ index_set_1of2(travel) = positions
           /\ index_set_2of2(travel) = positions,
    "route_times: next, time and both dimensions of travel need the same index set",
    assert(vehicles in 1..card(positions),
      "route_times: it needs at least one vehicle, and a position for the depot of each",
      forall(a, b in positions where a != b)(
        next[a] = b -> time[b] >= travel[a, b]
          + if a < min(positions) + vehicles then 0.0 else time[a] endif)));

% How many trucks of 7.5 tonnes carry 31 tonnes at the least cost?
var 0..20: trucks;
var float: tonnes;
var float: cost = 120 * trucks + 0.8 * tonnes;

constraint 31 <= tonnes /\ tonnes <= 7.5 * trucks;

solve minimize cost;
output ["trucks = \(trucks), cost = \(cost)"];

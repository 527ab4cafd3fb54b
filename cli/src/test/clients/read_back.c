/*
 * Uses AMPL's own solver library as a judge.
 *   read_back STUB         reads STUB.sol, and prints as JSON what it says and what the model comes to there
 *   read_back STUB OTHER   writes the model again, in binary, as OTHER.nl
 */
#include "asl.h"

static void print_list(const char *name, const real *values, int count) {
  printf(", \"%s\": [", name);
  for (int k = 0; values && k < count; k++) printf("%s%.17g", k ? ", " : "", values[k]);
  printf("]");
}

int main(int argc, char **argv) {
  ASL *asl = ASL_alloc(ASL_read_fg);
  FILE *nl = jac0dim(argv[1], 0);
  if (argc > 2) return fg_wread(nl, 0) || fg_write(argv[2], 0, ASL_write_binary);
  fg_read(nl, 0);
  real *x = 0, *y = 0;
  if (!read_soln(&x, &y)) return 1;
  printf("{\"code\": %d", solve_result_num);
  print_list("values", x, n_var);
  print_list("duals", y, n_con);
  if (x) {
    real miss = 0;
    for (int k = 0; k < n_con; k++) {
      real body = conival(k, x, 0);
      if (LUrhs[2 * k] - body > miss) miss = LUrhs[2 * k] - body;
      if (body - LUrhs[2 * k + 1] > miss) miss = body - LUrhs[2 * k + 1];
    }
    printf(", \"objective\": %.17g, \"miss\": %.17g", objval(0, x, 0), miss);
  }
  printf("}\n");
  return 0;
}

/** Uses the Java API from outside. */
module example {
  requires dev.trestle;
}

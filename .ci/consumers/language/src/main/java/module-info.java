/** Embeds the language from outside. */
module example {
  requires dev.trestle.lang;
}

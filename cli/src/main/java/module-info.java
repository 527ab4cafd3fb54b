/** The {@code trestle} command and its REPL. */
@org.jspecify.annotations.NullMarked
module dev.trestle.cli {
  requires dev.trestle.formats;
  requires dev.trestle.lang;
  requires info.picocli;
  requires org.jline.reader;
  requires org.jline.terminal;
}

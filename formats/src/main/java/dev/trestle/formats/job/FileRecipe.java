package dev.trestle.formats.job;

import dev.trestle.mediator.parallel.Recipe;
import dev.trestle.mediator.parallel.SearchExecutor;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Carries a file to another process, and solves it there. */
public final class FileRecipe implements Recipe {
  private static final long serialVersionUID = 1;

  private final String name;
  private final byte[] content;
  private final JobOptions options;

  private FileRecipe(String name, byte[] content, JobOptions options) {
    this.name = name;
    this.content = content;
    this.options = options;
  }

  public static Recipe of(Path path, JobOptions options) {
    try {
      if (!Files.isRegularFile(path)) {
        throw new IOException("a cluster needs a regular file, which can be read twice");
      }
      return new FileRecipe(
          String.valueOf(path.getFileName()), Files.readAllBytes(path), options.unlimited());
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
  }

  @Override
  public void follow(SearchExecutor executor) {
    try {
      // The name may tell the format.
      Path folder = Files.createTempDirectory("trestle");
      Path copy = folder.resolve(name);
      try {
        Job job = new Job(Files.write(copy, content), options);
        job.read();
        job.share(executor);
        job.solve(null);
      } finally {
        Files.deleteIfExists(copy);
        Files.delete(folder);
      }
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
  }
}

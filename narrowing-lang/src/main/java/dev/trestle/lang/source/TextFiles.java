package dev.trestle.lang.source;

import dev.trestle.kernel.Refusal;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Reads text files however they were saved: UTF-8, UTF-16, UTF-32 or Windows-1252. */
public final class TextFiles {
  private static final int MAX_MEGABYTES = 64;

  private TextFiles() {}

  /** Throws a {@link Refusal} that names the file and the cause. */
  public static String read(Path path) {
    if (Files.isDirectory(path)) {
      throw new Refusal("cannot read " + path + ": it is a folder");
    }
    try (InputStream in = Files.newInputStream(path)) {
      byte[] bytes = in.readNBytes((MAX_MEGABYTES << 20) + 1);
      if (bytes.length > MAX_MEGABYTES << 20) {
        throw new Refusal("cannot read " + path + ": it is larger than " + MAX_MEGABYTES + " MB");
      }
      String text = decode(bytes);
      return text.startsWith("\uFEFF") ? text.substring(1) : text;
    } catch (IOException problem) {
      throw new Refusal("cannot read " + path + ": " + cause(problem));
    }
  }

  public static String cause(IOException problem) {
    if (problem instanceof NoSuchFileException) {
      return "there is no such file or folder";
    }
    return problem instanceof AccessDeniedException
        ? "permission denied"
        : String.valueOf(problem.getMessage());
  }

  private static String decode(byte[] bytes) {
    Charset wide = wideEncoding(Arrays.copyOf(bytes, 4), bytes.length);
    if (wide != null) {
      return new String(bytes, wide);
    }
    try {
      return StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException notUnicode) {
      return new String(bytes, Charset.forName("windows-1252"));
    }
  }

  /** Told by a byte-order mark, or by where the zero bytes of the first character are. */
  private static @Nullable Charset wideEncoding(byte[] head, int length) {
    if (length >= 4 && head[0] == 0 && head[1] == 0) {
      return Charset.forName("UTF-32BE");
    }
    if (length >= 4 && head[2] == 0 && head[3] == 0) {
      return Charset.forName("UTF-32LE");
    }
    if (length >= 2 && (head[0] == 0 || (head[0] == (byte) 0xFE && head[1] == (byte) 0xFF))) {
      return StandardCharsets.UTF_16BE;
    }
    return length >= 2 && (head[1] == 0 || (head[0] == (byte) 0xFF && head[1] == (byte) 0xFE))
        ? StandardCharsets.UTF_16LE
        : null;
  }
}

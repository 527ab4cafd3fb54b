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
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads text files however they were saved: UTF-8, UTF-16, UTF-32 or Windows-1252. */
public final class TextFiles {
  private static final int MAX_MEGABYTES = 64;

  /** Each character of a table becomes a cell of a list. */
  private static final int MAX_TABLE_MEGABYTES = 16;

  private TextFiles() {}

  /** Throws a {@link Refusal} that names the file and the cause. */
  public static String read(Path path) {
    return withoutMark(decode(bytes(path, MAX_MEGABYTES)));
  }

  /** Like {@link #read}, but refuses a file whose letters it could only guess at. */
  public static String readTable(Path path) {
    byte[] bytes = bytes(path, MAX_TABLE_MEGABYTES);
    String raw = new String(bytes, StandardCharsets.ISO_8859_1);
    if (raw.startsWith("PK\3\4") || raw.startsWith("\320\317\21\340")) {
      throw new Refusal(
          "cannot read " + path + ": it is a workbook or an archive. Save the sheet as CSV");
    }
    String text = decode(bytes);
    // Western text has no three accented letters in a row, and none that spell a character in
    // UTF-8.
    Matcher foreign = Pattern.compile("[\\x80-\\xFF]{3}|[\\xC2-\\xC5][\\x80-\\xBF]").matcher(raw);
    if (text.length() == bytes.length && foreign.find()) {
      throw new Refusal(
          "cannot read "
              + path
              + ": line "
              + raw.substring(0, foreign.end()).lines().count()
              + " shows that its encoding is mixed, or is neither Unicode nor Windows-1252. Save it as UTF-8");
    }
    return withoutMark(text);
  }

  /** The text without its byte-order mark. */
  public static String withoutMark(String text) {
    return text.startsWith("\uFEFF") ? text.substring(1) : text;
  }

  private static byte[] bytes(Path path, int megabytes) {
    if (Files.isDirectory(path)) {
      throw new Refusal("cannot read " + path + ": it is a folder");
    }
    try (InputStream in = Files.newInputStream(path)) {
      byte[] bytes = in.readNBytes((megabytes << 20) + 1);
      if (bytes.length > megabytes << 20) {
        throw new Refusal("cannot read " + path + ": it is larger than " + megabytes + " MB");
      }
      return bytes;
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

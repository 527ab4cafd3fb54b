package dev.trestle.formats.text;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/** The text of a stream in another encoding, as UTF-8. */
final class Utf8Stream extends InputStream {
  private final Reader reader;
  private final char[] chars = new char[4096];
  private InputStream ready = InputStream.nullInputStream();

  Utf8Stream(InputStream in, Charset charset) {
    reader = new InputStreamReader(in, charset);
  }

  private boolean fill() throws IOException {
    if (ready.available() > 0) {
      return true;
    }
    int count = reader.read(chars, 0, chars.length - 1);
    if (count > 0 && Character.isHighSurrogate(chars[count - 1])) {
      chars[count++] = (char) reader.read();
    }
    ready =
        new ByteArrayInputStream(
            new String(chars, 0, Math.max(0, count)).getBytes(StandardCharsets.UTF_8));
    return count > 0;
  }

  @Override
  public int read() throws IOException {
    return fill() ? ready.read() : -1;
  }

  @Override
  public int read(byte[] buffer, int start, int length) throws IOException {
    return fill() ? ready.read(buffer, start, length) : -1;
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}

package dev.trestle.search.lcg;

import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;

/** The SHA-256 of the transcript of a model, by which processes compare their numberings. */
final class Digest {
  private final MessageDigest sha;
  private final ByteBuffer word = ByteBuffer.allocate(Long.BYTES);

  private Digest(MessageDigest sha) {
    this.sha = sha;
  }

  static String of(List<Object> transcript) {
    try {
      Digest digest = new Digest(MessageDigest.getInstance("SHA-256"));
      digest.add(transcript);
      return HexFormat.of().formatHex(digest.sha.digest());
    } catch (NoSuchAlgorithmException missing) {
      throw new IllegalStateException("every Java platform has SHA-256", missing);
    }
  }

  /** Each part goes in after its kind and its length, so different transcripts stay different. */
  private void add(Object part) {
    if (part instanceof List<?> list) {
      addWord(3L * list.size());
      list.forEach(this::add);
    } else if (part instanceof LongBuffer numbers) {
      addWord(3L * numbers.limit() + 1);
      for (int k = 0; k < numbers.limit(); k++) {
        addWord(numbers.get(k));
      }
    } else {
      byte[] text = part.toString().getBytes(StandardCharsets.UTF_8);
      addWord(3L * text.length + 2);
      sha.update(text);
    }
  }

  private void addWord(long value) {
    sha.update(word.putLong(0, value).array());
  }
}

package dev.trestle.kernel;

/** A number that backtracking restores. */
public final class TrailedLong extends Restorable {
  private final Trail trail;
  private long value;
  private long savedIn = -1;

  public TrailedLong(Trail trail, long value) {
    this.trail = trail;
    this.value = value;
  }

  public long get() {
    return value;
  }

  public int getInt() {
    return (int) value;
  }

  public void set(long newValue) {
    if (newValue == value) {
      return;
    }
    if (savedIn != trail.epoch()) {
      savedIn = trail.epoch();
      trail.save(this, value, 0, 0);
    }
    value = newValue;
  }

  @Override
  public void restore(long first, long second, long third) {
    value = first;
  }
}

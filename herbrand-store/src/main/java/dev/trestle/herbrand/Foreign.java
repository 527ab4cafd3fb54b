package dev.trestle.herbrand;

/** A leaf whose value another solver decides. The store reaches that solver by a {@link Theory}. */
public abstract class Foreign extends TermNode {
  protected Foreign() {}
}

package dev.trestle.lang.library;

import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Refusal;
import dev.trestle.lang.gui.EventLoop;
import dev.trestle.lang.machine.Invocation;
import dev.trestle.lang.machine.PagePart;
import dev.trestle.lang.machine.Primitive;
import dev.trestle.lang.types.Lists;
import org.jspecify.annotations.Nullable;

/** The primitive behind {@code gui}. */
final class Interaction {
  private Interaction() {}

  static @Nullable Primitive named(String name) {
    return name.equals("serve'") ? new Primitive("nnnhhl", Interaction::serve) : null;
  }

  private static TermNode serve(Invocation call) {
    call.effect();
    EventLoop page = new EventLoop(call.machine(), call.raw(2), call.raw(3), call.raw(4));
    PagePart part = call.machine().context().partOnTrial();
    if (part != null) {
      call.require(page.hasValue(part));
    } else if (call.machine().context().isRehearsal()) {
      throw new Refusal("a page cannot be served to explain a failure");
    } else {
      page.run(call.text(0), call.raw(1));
    }
    return Compound.of(Lists.tuple(0));
  }
}

package dev.trestle.lang.machine;

import dev.trestle.herbrand.Symbol;
import dev.trestle.herbrand.TermNode;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntConsumer;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** Writes one method of a generated class, naming members by class and name alone. */
final class Assembler extends MethodVisitor {
  static final String CLASS = "dev/trestle/lang/machine/Generated";
  static final String TERM = org.objectweb.asm.Type.getInternalName(TermNode.class);

  /** The objects that the class refers to. Each gets a static final field, which the JVM folds. */
  private final List<Object> constants;

  Assembler(
      ClassWriter writer, int access, String name, String descriptor, List<Object> constants) {
    super(Opcodes.ASM9, writer.visitMethod(access, name, descriptor, null, null));
    this.constants = constants;
    visitCode();
  }

  static String name(Class<?> type) {
    return org.objectweb.asm.Type.getInternalName(type);
  }

  /** For a method that takes a machine, a want, these types, and so many terms. */
  static String signature(int terms, Class<?>... others) {
    List<Class<?>> parameters = new ArrayList<>(List.of(Machine.class, Want.class));
    parameters.addAll(List.of(others));
    parameters.addAll(Collections.nCopies(terms, TermNode.class));
    return MethodType.methodType(TermNode.class, parameters).toMethodDescriptorString();
  }

  /** The type of a constant's field. */
  static Class<?> typeOf(Object constant) {
    return constant instanceof Symbol
        ? Symbol.class
        : constant instanceof TermNode ? TermNode.class : constant.getClass();
  }

  Assembler constant(Object value) {
    if (!constants.contains(value)) {
      constants.add(value);
    }
    visitFieldInsn(
        Opcodes.GETSTATIC, CLASS, "c" + constants.indexOf(value), typeOf(value).descriptorString());
    return this;
  }

  Assembler push(Object number) {
    visitLdcInsn(number);
    return this;
  }

  Assembler op(int... opcodes) {
    Arrays.stream(opcodes).forEach(this::visitInsn);
    return this;
  }

  Assembler load(int... locals) {
    Arrays.stream(locals).forEach(local -> visitVarInsn(Opcodes.ALOAD, local));
    return this;
  }

  Assembler store(int local) {
    visitVarInsn(Opcodes.ASTORE, local);
    return this;
  }

  Assembler type(int opcode, Class<?> type) {
    visitTypeInsn(opcode, name(type));
    return this;
  }

  Assembler field(int opcode, Class<?> owner, String field, Class<?> type) {
    visitFieldInsn(opcode, name(owner), field, type.descriptorString());
    return this;
  }

  Assembler invoke(Class<?> owner, String method, Class<?>... parameters) {
    try {
      Method target = owner.getDeclaredMethod(method, parameters);
      boolean isStatic = Modifier.isStatic(target.getModifiers());
      visitMethodInsn(
          isStatic ? Opcodes.INVOKESTATIC : Opcodes.INVOKEVIRTUAL,
          name(owner),
          method,
          org.objectweb.asm.Type.getMethodDescriptor(target),
          false);
      return this;
    } catch (NoSuchMethodException missing) {
      throw new IllegalStateException(missing);
    }
  }

  /** Follows a {@code new}, its {@code dup} and the arguments. */
  Assembler construct(Class<?> owner, Class<?>... parameters) {
    visitMethodInsn(
        Opcodes.INVOKESPECIAL,
        name(owner),
        "<init>",
        MethodType.methodType(void.class, parameters).toMethodDescriptorString(),
        false);
    return this;
  }

  Assembler invokeOwn(String method, String descriptor) {
    visitMethodInsn(Opcodes.INVOKESTATIC, CLASS, method, descriptor, false);
    return this;
  }

  /** Leaves an array of terms on the stack. */
  Assembler array(int length, IntConsumer element) {
    push(length).type(Opcodes.ANEWARRAY, TermNode.class);
    for (int i = 0; i < length; i++) {
      op(Opcodes.DUP).push(i);
      element.accept(i);
      op(Opcodes.AASTORE);
    }
    return this;
  }

  void finish() {
    visitMaxs(0, 0);
    visitEnd();
  }
}

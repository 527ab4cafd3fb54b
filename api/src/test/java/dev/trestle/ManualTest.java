package dev.trestle;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The page on Java keeps up with the API. */
class ManualTest {
  @Test
  void itNamesEveryGlobalAndEveryWayToSteerTheSearch() throws IOException {
    Set<String> words =
        Set.copyOf(List.of(Files.readString(Path.of("../docs/java.md")).split("\\W+", -1)));
    Stream<String> methods =
        Stream.of(Globals.class, ZeroBased.class, Model.class, VariableFactory.class)
            .flatMap(type -> Stream.of(type.getDeclaredMethods()))
            .filter(method -> Modifier.isPublic(method.getModifiers()))
            .map(Method::getName);
    Stream<String> constants =
        Stream.of(Branching.values(), Limit.values(), Status.values())
            .flatMap(Stream::of)
            .map(Enum::name);
    assertEquals(
        List.of(),
        Stream.concat(methods, constants).filter(name -> !words.contains(name)).toList());
  }
}

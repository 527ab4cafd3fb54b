package dev.trestle.cli;

import static com.tngtech.archunit.base.DescribedPredicate.alwaysTrue;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.equivalentTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.trestle.formats.FormatException;
import dev.trestle.kernel.LongArithmetic;
import dev.trestle.kernel.Quotient;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Rules on the layout of the product. They are here because this module sees all of it. */
class ArchitectureTest {
  private static JavaClasses product;

  @BeforeAll
  static void readClasses() {
    product =
        new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .withImportOption(location -> !location.contains("/dev/trestle/shaded/"))
            .importPackages("dev.trestle");
    assertTrue(product.contain(LongArithmetic.class) && product.contain(Main.class));
  }

  /** Each exception has its reason in the {@code package-info.java} that is named beside it. */
  @Test
  void packagesFormNoCycle() {
    slices()
        .matching("dev.(**)")
        .should()
        .beFreeOfCycles()
        // dev.trestle.kernel
        .ignoreDependency(
            resideInAPackage("dev.trestle.number"),
            equivalentTo(LongArithmetic.class).or(equivalentTo(Quotient.class)))
        // dev.trestle.fd
        .ignoreDependency(
            resideInAPackage("dev.trestle.fd"),
            resideInAnyPackage("dev.trestle.fd.learning", "dev.trestle.fd.flat"))
        // dev.trestle.mediator.access
        .ignoreDependency(
            resideInAPackage("dev.trestle"), resideInAPackage("dev.trestle.mediator.access"))
        // dev.trestle.formats.text
        .ignoreDependency(alwaysTrue(), equivalentTo(FormatException.class))
        .check(product);
  }

  @Test
  void aNameFindsOneClass() {
    Map<String, Set<String>> packagesByName = new TreeMap<>();
    for (JavaClass type : product) {
      if (type.isTopLevelClass() && !type.getSimpleName().equals("package-info")) {
        packagesByName
            .computeIfAbsent(type.getSimpleName(), name -> new TreeSet<>())
            .add(type.getPackageName());
      }
    }
    packagesByName.values().removeIf(packages -> packages.size() == 1);

    assertEquals(Map.of(), packagesByName);
  }
}

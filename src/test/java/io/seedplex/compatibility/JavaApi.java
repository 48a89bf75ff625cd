package io.seedplex.compatibility;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.seedplex.Seedplex;
import io.seedplex.diffusion.DiffusionModel;
import io.seedplex.diffusion.LiveArcs;
import io.seedplex.model.AccountId;
import io.seedplex.model.Command;
import io.seedplex.model.Direction;
import io.seedplex.model.FitReport;
import io.seedplex.model.InputException;
import io.seedplex.model.Overweight;
import io.seedplex.model.Result;
import io.seedplex.model.TimeSpan;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The public Java API as it is today, found by reflection. docs/java.md describes the same API. */
final class JavaApi {
  /** The API's types other than those in the root package and those nested in the two reports. */
  private static final List<Class<?>> NAMED =
      List.of(
          Result.class,
          FitReport.class,
          TimeSpan.class,
          AccountId.class,
          InputException.class,
          Direction.class,
          Overweight.class,
          Command.Algorithm.class,
          Command.Estimator.class,
          Command.CrossLayer.class,
          DiffusionModel.class,
          LiveArcs.class);

  /** Parts of a result or a fit's report that are not promised, and nor are their accessors. */
  private static final List<Class<?>> INTERNAL =
      List.of(Command.class, FitReport.Former.class, FitReport.Prior.class);

  private JavaApi() {}

  static List<Class<?>> types() {
    Stream<Class<?>> root =
        new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests())
                .withImportOption(
                    location -> location.matches(Pattern.compile(".*/io/seedplex/[^/]*")))
                .importPackagesOf(Seedplex.class)
                .stream()
                .<Class<?>>map(JavaClass::reflect)
                .filter(type -> Modifier.isPublic(type.getModifiers()));
    return Stream.of(
            root,
            NAMED.stream(),
            Arrays.stream(Result.class.getClasses()),
            Arrays.stream(FitReport.class.getClasses()).filter(type -> !INTERNAL.contains(type)))
        .<Class<?>>flatMap(each -> each)
        .toList();
  }

  /** Returns a line for each promised type and member, with the full name of every type in it. */
  static List<String> signatures() {
    List<String> lines = new ArrayList<>();
    for (Class<?> type : types()) {
      Class<?> parent = type.getSuperclass();
      lines.add(
          (type.isInterface() ? "interface " : "class ")
              + type.getName()
              + (parent == null || parent == Object.class ? "" : " extends " + parent.getName()));
      members(type).forEach(lines::add);
    }
    return lines.stream()
        .map(line -> "java " + line.replaceAll("\\b(public|final) |java\\.lang\\.", ""))
        .toList();
  }

  private static Stream<String> members(Class<?> type) {
    if (type.isEnum()) {
      return Arrays.stream(type.getFields())
          .filter(Field::isEnumConstant)
          .map(Field::toGenericString);
    }
    if (type == InputException.class) {
      return Stream.empty();
    }
    Stream<String> constructors =
        Arrays.stream(type.getConstructors()).map(each -> each.toGenericString());
    if (type.isRecord()) {
      // Only AccountId will never gain a field, and so only it may be constructed.
      return Stream.concat(
          type == AccountId.class ? constructors : Stream.empty(),
          Arrays.stream(type.getRecordComponents())
              .filter(component -> !INTERNAL.contains(component.getType()))
              .map(RecordComponent::getAccessor)
              .map(Method::toGenericString));
    }
    return Stream.of(
            constructors,
            Arrays.stream(type.getMethods()).filter(JavaApi::isOwn).map(Method::toGenericString),
            Arrays.stream(type.getFields()).map(Field::toGenericString))
        .flatMap(each -> each);
  }

  private static boolean isOwn(Member member) {
    return member.getDeclaringClass() != Object.class && !member.isSynthetic();
  }
}

package dev.recourse.processor.model;

import dev.recourse.processor.messages.Message;
import dev.recourse.processor.messages.Reporter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.Name;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;
import org.jspecify.annotations.Nullable;

/** Reads a model from its class, and from the classes of the objects that it may hold. */
public final class ModelReader {
  private final Elements elements;
  private final Types types;
  private final Hierarchy hierarchy;
  private final Reporter reporter;
  private @Nullable Element unresolved;

  public ModelReader(Elements elements, Types types, Hierarchy hierarchy, Reporter reporter) {
    this.elements = elements;
    this.types = types;
    this.hierarchy = hierarchy;
    this.reporter = reporter;
  }

  /** The name of a member that was left out because it does not compile. */
  public Optional<String> unresolved() {
    return Optional.ofNullable(unresolved).map(member -> member.getSimpleName().toString());
  }

  /** Reports why no class can be generated for a type, if that is so. */
  public boolean accepts(TypeElement type) {
    if (type.getKind() != ElementKind.CLASS && type.getKind() != ElementKind.RECORD) {
      reporter.report(type, null, Message.NOT_A_CLASS, type.getSimpleName());
      return false;
    }
    for (Element each = type; each instanceof TypeElement; each = each.getEnclosingElement()) {
      if (each.getModifiers().contains(Modifier.PRIVATE)) {
        reporter.report(type, null, Message.PRIVATE_MODEL, type.getSimpleName());
        return false;
      }
    }
    return true;
  }

  public Model read(TypeElement root) {
    List<TypeElement> classes = new ArrayList<>(hierarchy.family(root));
    List<Model.Holder> holders = new ArrayList<>();
    for (int i = 0; i < classes.size(); i++) {
      TypeElement type = classes.get(i);
      Reporter own = new Reporter();
      Model.Holder holder = holder(type, own);
      // An abstract class may name members that only its subclasses have.
      boolean completedElsewhere =
          type.getModifiers().contains(Modifier.ABSTRACT) && hierarchy.family(type).size() > 1;
      if (!completedElsewhere) {
        reporter.addAll(own);
      }
      if (!completedElsewhere || !own.hasErrors()) {
        holders.add(holder);
      }
      for (VariableElement link : holder.links()) {
        TypeMirror linked = types.asMemberOf((DeclaredType) type.asType(), link);
        boolean generic = linked.toString().contains("<") && hierarchy.holds(linked);
        hierarchy.mentioned(linked).stream()
            .filter(
                each ->
                    hierarchy.holds(each.asType())
                        || (generic && !each.getTypeParameters().isEmpty()))
            .flatMap(each -> hierarchy.family(each).stream())
            .filter(each -> !classes.contains(each))
            .forEach(classes::add);
      }
    }
    return new Model(root, holders);
  }

  private Model.Holder holder(TypeElement type, Reporter own) {
    Members members = new Members(type, hierarchy, types);
    List<Model.Variable> variables = new ArrayList<>();
    List<VariableElement> links = new ArrayList<>();
    Map<Name, VariableElement> names = new HashMap<>();
    for (VariableElement field : hierarchy.fields(type)) {
      List<Marked> marks = Marked.on(field, Set.of("Decision", "Stochastic"), elements, own);
      Optional<Marked> robust =
          Marked.on(field, Set.of("Robust"), elements, own).stream().findFirst();
      Marked.requireSingle(marks);
      if (!Hierarchy.isDecision(field)) {
        robust.ifPresent(mark -> mark.report(Message.ROBUST_NOT_DECISION, mark.target()));
      }
      if (!marks.isEmpty()) {
        tolerating(
            field,
            () -> variables.add(new VariableReader(marks.get(0), members, types).read(robust)));
      } else if (!Hierarchy.isStatic(field) && mayLead(members.typeOf(field))) {
        links.add(field);
      } else {
        continue;
      }
      VariableElement hidden = names.put(field.getSimpleName(), field);
      if (hidden != null) {
        own.report(
            field,
            null,
            Message.HIDDEN_FIELD,
            field.getSimpleName(),
            Hierarchy.owner(hidden).getSimpleName());
      }
    }
    List<Model.Rule> rules = new ArrayList<>();
    for (ExecutableElement method : hierarchy.methods(type)) {
      RuleReader reader =
          new RuleReader(hierarchy.overridden(method, type), members, elements, types, own);
      tolerating(method, () -> rules.addAll(reader.read()));
    }
    List<ExecutableElement> goals =
        rules.stream()
            .filter(rule -> rule.role() instanceof Model.Goal)
            .map(Model.Rule::method)
            .toList();
    if (goals.size() > 1) {
      Marked second =
          hierarchy.overridden(goals.get(1), type).stream()
              .flatMap(
                  each -> Marked.on(each, Set.of("Minimize", "Maximize"), elements, own).stream())
              .findFirst()
              .orElseThrow();
      second.report(Message.TWO_OBJECTIVES, second.target(), goals.get(0).getSimpleName());
    }
    return new Model.Holder(type, variables, links, rules);
  }

  /** Only the objects themselves can tell what a field of a type variable leads to. */
  private boolean mayLead(TypeMirror type) {
    TypeMirror leaf = Mirrors.leaf(type);
    return hierarchy.holds(type)
        || leaf.getKind() == TypeKind.TYPEVAR
        || Mirrors.argumentOf(leaf, "java.util.Collection", types)
            .filter(this::mayLead)
            .isPresent();
  }

  private void tolerating(Element member, Runnable reading) {
    try {
      reading.run();
    } catch (Marked.Malformed e) {
      unresolved = member;
    }
  }
}

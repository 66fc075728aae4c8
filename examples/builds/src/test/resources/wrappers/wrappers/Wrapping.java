package wrappers;

import java.util.Locale;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.Set;
import javax.annotation.processing.*;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;
import org.jetbrains.jps.javac.APIWrappers;

/** Runs the real processor in an environment that is wrapped as the option {@code as} says. */
@SupportedOptions("as")
public class Wrapping extends AbstractProcessor {
  private final Processor real =
      ServiceLoader.load(Processor.class, getClass().getClassLoader()).findFirst().orElseThrow();

  @Override
  public void init(ProcessingEnvironment environment) {
    super.init(environment);
    ProcessingEnvironment wrapped = environment;
    for (String tool : environment.getOptions().get("as").split(",")) {
      wrapped =
          tool.equals("gradle")
              ? new Delegating(wrapped)
              : APIWrappers.wrap(ProcessingEnvironment.class, wrapped);
    }
    real.init(wrapped);
  }

  @Override
  public Set<String> getSupportedAnnotationTypes() {
    return real.getSupportedAnnotationTypes();
  }

  @Override
  public SourceVersion getSupportedSourceVersion() {
    return real.getSupportedSourceVersion();
  }

  @Override
  public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
    return real.process(annotations, round);
  }

  /** Shaped like Gradle's wrapper: a class that is not public, with a private field. */
  private record Delegating(ProcessingEnvironment delegate) implements ProcessingEnvironment {
    public Map<String, String> getOptions() {
      return delegate.getOptions();
    }

    public Messager getMessager() {
      return delegate.getMessager();
    }

    public Filer getFiler() {
      return delegate.getFiler();
    }

    public Elements getElementUtils() {
      return delegate.getElementUtils();
    }

    public Types getTypeUtils() {
      return delegate.getTypeUtils();
    }

    public SourceVersion getSourceVersion() {
      return delegate.getSourceVersion();
    }

    public Locale getLocale() {
      return delegate.getLocale();
    }
  }
}

package dev.recourse.junit;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.params.provider.ArgumentsSource;

/**
 * Runs a {@code @ParameterizedTest} once for each scenario of a policy. Its first argument is a
 * model object with the scenario's values and the policy's decisions filled in, and a second, if it
 * takes one, is the scenario's probability. Each run is named after its scenario.
 */
@SuppressWarnings("exports") // only JUnit, to which the package is open, uses the provider
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.ANNOTATION_TYPE})
@ArgumentsSource(ScenarioProvider.class)
public @interface ScenarioSource {
  /**
   * A field, or a method without parameters, that gives a {@code Solution} or a {@code Problem} to
   * solve. It is in the test class or one around it, and static unless the test instance is one for
   * the class.
   */
  String value();

  /**
   * How many scenarios to draw, by the problem's seed. The default, 0, runs them all, and refuses
   * more than 10,000.
   */
  int sample() default 0;
}

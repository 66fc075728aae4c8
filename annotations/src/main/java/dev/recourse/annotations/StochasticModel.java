package dev.recourse.annotations;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a class as a model. The processor generates {@code <Name>Model} in the same package ({@code
 * Outer_InnerModel} for a nested class), as visible as the class itself.
 *
 * <pre>{@code
 * Solution<Inventory> plan = InventoryModel.of(() -> new Inventory(forecast)).solve();
 * }</pre>
 *
 * <p>The model's variables are its {@link Decision} and {@link Stochastic} fields, those that it
 * inherits, and those of the objects that it holds in fields, arrays and lists. The classes of such
 * objects need no annotation of their own.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface StochasticModel {}

/**
 * Writes the generated class with JavaPoet: the handles and declarations from the model, and a twin
 * for each method from the analysis. It reports nothing, as all has been checked by then. Twins use
 * erased types, and reach by reflection what Java would not let them name.
 */
@NullMarked
package dev.recourse.processor.write;

import org.jspecify.annotations.NullMarked;

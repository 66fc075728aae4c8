/** What users call: state a problem, solve it, and question its solution. */
@NullMarked
package dev.recourse.runtime;

import org.jspecify.annotations.NullMarked;

/** Keeps progress flowing, and shows it on a console. It uses only the public types. */
@NullMarked
package dev.recourse.runtime.internal.progress;

import org.jspecify.annotations.NullMarked;

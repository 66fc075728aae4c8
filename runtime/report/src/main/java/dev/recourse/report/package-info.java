/**
 * Writes a solution as one HTML file that works offline. Each section is written here as escaped
 * HTML, and scripts add only the charts and the policy tree, from data.
 */
@NullMarked
package dev.recourse.report;

import org.jspecify.annotations.NullMarked;

/**
 * AMPL's {@code .nl} files, as David Gay's "Writing .nl Files" describes them.
 *
 * <ul>
 *   <li>{@link NlReader} reads the {@link NlHeader} and the segments into an {@link NlFile}. {@link
 *       NlInput} hides whether they are text or binary, and {@link NlNames} finds the names.
 *   <li>{@link NlExpression} is an expression as written, of {@link NlOperator}s and leaves.
 *   <li>{@link NlModel} makes a model of the file. {@link NlTranslation} turns each expression into
 *       an {@link NlValue}, which {@link NlRanges} encloses, and {@link NlRounding} allows for
 *       numbers that were rounded to doubles.
 *   <li>{@link SolFile} is the answer that goes back.
 * </ul>
 */
@org.jspecify.annotations.NullMarked
package dev.trestle.formats.nl;

/* Forward differentiation, in the precision that REAL, JET, CONSTANT and NAME select. */

/* A factor that vanishes with a finite slope makes the other's slope irrelevant, even if that is
 * infinite, as in x |x|^alpha. */
static inline JET NAME(multiply)(JET a, JET b)
{
    JET product = {a.value * b.value, a.slope * b.value + a.value * b.slope};
    if (isnan(product.slope) && a.value == 0 && isfinite(a.slope))
        product.slope = a.slope * b.value;
    else if (isnan(product.slope) && b.value == 0 && isfinite(b.slope))
        product.slope = b.slope * a.value;
    return product;
}

static inline JET NAME(raise)(JET base, REAL exponent, int parity)
{
    if (base.value == 0)
        return (JET){pow((REAL)0, exponent), (parity > 0 && exponent < 1 ? (REAL)NAN : exponent) *
                                                 pow((REAL)0, exponent - 1) * base.slope};
    const REAL value = base.value < 0 && parity != 0 ? (REAL)parity * pow(-base.value, exponent)
                                                     : pow(base.value, exponent);
    return (JET){value, exponent * (value / base.value) * base.slope};
}

static inline JET NAME(power)(JET base, JET exponent)
{
    const REAL value = pow(base.value, exponent.value);
    return (JET){value, value * (exponent.slope * log(base.value) +
                                 exponent.value * base.slope / base.value)};
}

/* A function of one argument, and its derivative. */
static JET NAME(elementary)(cz_operation operation, REAL u)
{
    switch (operation) {
    case CZ_SQRT:
        return (JET){sqrt(u), 1 / (2 * sqrt(fabs(u)))};
    case CZ_CBRT:
        u = cbrt(u);
        return (JET){u, 1 / (3 * u * u)};
    case CZ_EXP:
        u = exp(u);
        return (JET){u, u};
    case CZ_LOG:
        return (JET){log(u), 1 / u};
    case CZ_LOG10:
        return (JET){log10(u), 1 / (u * log((REAL)10))};
    case CZ_SIN:
        return (JET){sin(u), cos(u)};
    case CZ_COS:
        return (JET){cos(u), -sin(u)};
    case CZ_TAN:
        u = tan(u);
        return (JET){u, 1 + u * u};
    case CZ_ASIN:
        return (JET){asin(u), 1 / sqrt((1 - u) * (1 + u))};
    case CZ_ACOS:
        return (JET){acos(u), -1 / sqrt((1 - u) * (1 + u))};
    case CZ_ATAN:
        return (JET){atan(u), 1 / (1 + u * u)};
    case CZ_SINH:
        return (JET){sinh(u), cosh(u)};
    case CZ_COSH:
        return (JET){cosh(u), sinh(u)};
    case CZ_TANH:
        return (JET){tanh(u), 1 / (cosh(u) * cosh(u))};
    case CZ_ASINH:
        return (JET){asinh(u), 1 / sqrt(u * u + 1)};
    case CZ_ACOSH:
        return (JET){acosh(u), 1 / sqrt((u - 1) * (u + 1))};
    case CZ_ATANH:
        return (JET){atanh(u), 1 / ((1 - u) * (1 + u))};
    case CZ_FLOOR:
        return (JET){floor(u), 0};
    default:
        return (JET){isnan(u) ? u : (REAL)(u < 0), 0};
    }
}

static inline JET NAME(perform)(const cz_step *step, const JET *results, REAL x)
{
    const JET a = results[step->operands[0]];
    const JET *b = &results[step->operands[1]];
    const REAL constant = step->CONSTANT;
    switch (step->operation) {
    case CZ_CONSTANT:
        return (JET){constant, 0};
    case CZ_VARIABLE:
        return (JET){x, 1};
    case CZ_SHIFT:
        return (JET){a.value + constant, a.slope};
    case CZ_SCALE:
        return (JET){a.value * constant, a.slope * constant};
    case CZ_RAISE:
        return NAME(raise)(a, constant, step->parity);
    case CZ_SQUARE:
        return (JET){a.value * a.value, 2 * a.value * a.slope};
    case CZ_ADD:
        return (JET){a.value + b->value, a.slope + b->slope};
    case CZ_SUBTRACT:
        return (JET){a.value - b->value, a.slope - b->slope};
    case CZ_MULTIPLY:
        return NAME(multiply)(a, *b);
    case CZ_DIVIDE: {
        const REAL quotient = a.value / b->value;
        return (JET){quotient, (a.slope - quotient * b->slope) / b->value};
    }
    case CZ_POWER:
        return NAME(power)(a, *b);
    case CZ_SELECT:
        return isnan(a.value) ? a : results[step->operands[a.value != 0 ? 1 : 2]];
    default: {
        const JET outer = NAME(elementary)(step->operation, a.value);
        return (JET){outer.value, outer.slope * a.slope};
    }
    }
}

JET NAME(cz_program_evaluate)(const cz_program *program, REAL x)
{
    JET results[CZ_MAX_STEPS];
    JET last = results[0] = (JET){0, 0};
    for (int i = 0; i < program->count; i++)
        last = results[i] = NAME(perform)(&program->steps[i], results, x);
    return last;
}

#undef REAL
#undef JET
#undef CONSTANT
#undef NAME

namespace MssPinn.Reliability;

/// <summary>The ways to solve a model.</summary>
public enum SolveMethod
{
    /// <summary>A physics-informed network fitted window by window until its error bound meets the tolerance.</summary>
    GaussNewton,

    /// <summary>A physics-informed network trained by Adam, with PCGrad between its loss terms.</summary>
    PCGrad,

    /// <summary>The same network trained by Adam on the plain sum of its loss terms.</summary>
    Adam,

    /// <summary>Classical: an adaptive implicit Runge–Kutta method.</summary>
    Ode,

    /// <summary>Classical: uniformization, for rates that are constant or constant in pieces.</summary>
    Uniformization,

    /// <summary>Classical: simulated histories, with confidence intervals.</summary>
    MonteCarlo,

    /// <summary>
    /// <see cref="Uniformization"/> for a large chain on which that is less work, and otherwise <see cref="GaussNewton"/>, which
    /// a budget of iterations also selects. The result names the method that ran.
    /// </summary>
    Auto,

    /// <summary>
    /// Simulated histories that a physics-informed network guides towards failure, with confidence intervals. It is for failures
    /// that are too rare for <see cref="MonteCarlo"/>, in models that are too large for the other methods.
    /// </summary>
    ImportanceSampling,
}

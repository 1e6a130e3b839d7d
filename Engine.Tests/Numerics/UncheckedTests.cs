namespace Boxstep.Tests;

public class UncheckedTests
{
    [Fact]
    public void An_element_is_the_arrays_own()
    {
        int[] numbers = [3, 5];
        numbers.At(1)++;
        Assert.Equal([3, 6], numbers);
    }

#if DEBUG
    // The test host turns a failed assertion into an exception of a type that is not public.
    [Fact]
    public void A_debug_build_checks_the_range() =>
        Assert.Equal("DebugAssertException", Assert.ThrowsAny<Exception>(() => new int[2].At(2)).GetType().Name);
#endif
}

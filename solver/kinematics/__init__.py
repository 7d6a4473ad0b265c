"""The analytic motion of a mechanism. `assembly.Assembly` is the way in."""

package policy

// Classics lists the policies of an operating systems course that the paper does not use.
func Classics() []*Spec {
	return []*Spec{&roundRobinSpec, &prioritySpec, &preemptivePrioritySpec, &hrrnSpec, &mlfqSpec}
}

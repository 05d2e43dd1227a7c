# The all-to-all devices. The first of each vendor is its default.
# docs/noise.md derives each layer_overhead. Where it is left out, the typical one is assumed.
ionq:
  forte:
    qubits: 36
    errors: {one_qubit: 2.0e-4, two_qubit: 4.0e-3, readout: 5.0e-3}
    source: IonQ's specification, as quoted by third parties, October 2026
  forte-enterprise:
    qubits: 36
    errors: {one_qubit: 2.0e-4, two_qubit: 4.0e-3, readout: 5.0e-3}
    source: IonQ's specification, as quoted by third parties, October 2026
quantinuum:
  h2-2:
    qubits: 56
    errors: {one_qubit: 2.8e-5, two_qubit: 8.3e-4, readout: 9.5e-4, layer_overhead: 5.7e-4}
    source: pytket-quantinuum 0.59.3, calibration of 2025; layered error from metriq-data
    calibrated: "2025"
  h2-1:
    qubits: 56
    errors: {one_qubit: 1.9e-5, two_qubit: 1.05e-3, readout: 1.0e-3}
    source: pytket-quantinuum 0.59.3, calibration of 2025
    calibrated: "2025"
  helios:
    qubits: 98
    errors: {one_qubit: 2.5e-5, two_qubit: 7.9e-4, readout: 4.8e-4, layer_overhead: 1.44e-3}
    source: arXiv:2511.05465, November 2025; memory error as quoted by third parties
    calibrated: "2025"

(** What a certificate says about a periodic or geometric landscape as N grows, at equal mutation rates. *)

From CrowKimura Require Export Statement ThresholdSpec.

Inductive phase := Localised | Critical | Delocalised.

Inductive assertion :=
  | PeakAt (class : Z)
  | MaximumRecurs
  | ThresholdIn (lower upper : number)
  | PaperThresholdIn (lower upper : number)
  | Phase (which : phase)
  | BelowPaperThreshold
  | NotBelowPaperThreshold
  | FormulasHold
  | FormulasFail
  | MeanFitnessTends (lower upper : number)
  | Predicted (prediction : number)
  | ExceedsPredictionBy (lower upper : number)
  | EveryClassEmpties
  | FrequenciesTend (claims : list frequency)
  | LimitPoints (claims : list frequency)
  | GeneratingFunction (numerator denominator : list number).

Definition in_phase (which : phase) (mu mu_c : R) : Prop :=
  match which with Localised => mu < mu_c | Critical => mu = mu_c | Delocalised => mu_c < mu end.

(** As power series, (pi_0 + pi_1 s + ...) * denominator = numerator. A list starts with its constant term, and an
    [entry] beyond its end is 0. *)
Definition is_quotient (pi : Z -> R) (numerator denominator : list number) : Prop :=
  entry denominator 0 = 1 /\
  forall j, (0 <= j)%Z ->
  sum_f_R0 (fun k => entry denominator (Z.of_nat k) * pi (j - Z.of_nat k)%Z) (Z.to_nat j) = entry numerator j.

(** Each threshold is unique: see [threshold_unique] and [paper_threshold_unique]. *)
Definition asserted (r : Z -> R) (mu : R) (claim : assertion) : Prop :=
  match claim with
  | PeakAt a => peak r a
  | MaximumRecurs => maximum_recurs r
  | ThresholdIn lower upper => exists mu_c, threshold r mu_c /\ within lower upper mu_c
  | PaperThresholdIn lower upper => exists mu_star, paper_threshold r mu_star /\ within lower upper mu_star
  | Phase which => exists mu_c, threshold r mu_c /\ in_phase which mu mu_c
  | BelowPaperThreshold => exists mu_star, paper_threshold r mu_star /\ mu < mu_star /\ formulas_defined r mu
  | NotBelowPaperThreshold => exists mu_star, paper_threshold r mu_star /\ mu_star <= mu /\ ~ formulas_defined r mu
  | FormulasHold => formulas_hold r mu
  | FormulasFail => ~ formulas_hold r mu
  | MeanFitnessTends lower upper => exists limit, mean_fitness_tends r mu limit /\ within lower upper limit
  | Predicted prediction => exists M, supremum r M /\ value prediction = M - mu
  | ExceedsPredictionBy lower upper =>
      exists M gap, supremum r M /\ mean_fitness_tends r mu (M - mu + gap) /\ 0 < value lower /\ within lower upper gap
  | EveryClassEmpties => every_class_empties r mu
  | FrequenciesTend claims =>
      forall j lower upper, In (Frequency j lower upper) claims ->
      exists limit, frequency_tends r mu j limit /\ within lower upper limit
  | LimitPoints claims =>
      forall j lower upper, In (Frequency j lower upper) claims ->
      forall eps, 0 < eps -> in_the_end r mu (fun _ p => value lower - eps < p j < value upper + eps)
  | GeneratingFunction numerator denominator =>
      exists pi, (forall j, (0 <= j)%Z -> frequency_tends r mu j (pi j)) /\ is_quotient pi numerator denominator
  end.

(** The landscape is the same sequence for every N, and all the assertions hold of it. *)
Definition as_N_grows (l : landscape) (mu : number) (claims : list assertion) : Prop :=
  (forall N, fitness_of N l = fitness_of 0 l) /\
  forall claim, In claim claims -> asserted (fitness_of 0 l) (value mu) claim.

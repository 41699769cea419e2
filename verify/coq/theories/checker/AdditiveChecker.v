(** Certificates of the kind `limit` for the additive landscape. *)

From CrowKimura Require Import Additive Estimates.

Inductive verdict := Accepted | BadRate | LimitFails | FractionFails | FrequencyFails (class : Z).

Section Check.
  Context (prec : precision) (mu mean_lower mean_upper fraction_lower fraction_upper : number)
    (claims : list frequency).

  Definition check : verdict :=
    let odds := (int 2 * given mu / (int 1 + root (int 1 + int 4 * given mu ^ 2)))%estimate in
    if negb (holds Less 0 mu) then BadRate
    else if negb (encloses mean_lower mean_upper (int 1 / (int 1 + odds))%estimate) then LimitFails
    else if negb (encloses fraction_lower fraction_upper (odds / (int 1 + odds))%estimate) then FractionFails
    else match failing_class (fun i lower upper => (0 <=? i)%Z && encloses lower upper (int 0)) claims with
         | Some i => FrequencyFails i
         | None => Accepted
         end.

  Theorem additive_check_sound :
    check = Accepted ->
    (forall mu, 0 < mu -> additive_solved mu) /\
    0 < value mu /\
    within mean_lower mean_upper (additive_mean (value mu)) /\
    within fraction_lower fraction_upper (mutant_fraction (value mu)) /\
    frequencies (fun _ => 0) claims.
  Proof.
    unfold check. destruct holds eqn:rate; [|discriminate].
    destruct (encloses mean_lower _ _) eqn:mean; [|discriminate].
    destruct (encloses fraction_lower _ _) eqn:fraction; [|discriminate].
    destruct failing_class eqn:classes; [discriminate|]. intros _.
    split; [exact additive_landscape|]. split; [now apply positive_ok|]. split; [|split].
    - apply (encloses_ok _ _ _ _ mean). by_shape.
    - apply (encloses_ok _ _ _ _ fraction). by_shape.
    - apply (no_failing_class _ _ _ classes). intros i lower upper [_ test]%andb_prop. apply (encloses_ok _ _ _ _ test).
      by_shape.
  Qed.
End Check.
